"""The pages that show the plans, and the forms that edit the draft."""
