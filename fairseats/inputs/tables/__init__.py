"""Ballot tables. `layouts` follows a `Description`, and only `proposing` ever guesses one."""
