"""Past responses, imported or live, in the one shape that reports and replays read."""
