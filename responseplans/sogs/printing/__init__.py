"""The PDFs: an SOG with its full response schedule, and the schedule to post in the bay."""
