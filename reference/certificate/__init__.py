"""The certificate checker: with the definitions that it imports, the whole trusted base.

`document` reads the JSON, `question` restates the claim in whole numbers, and `checker` decides.
Nothing here searches.
"""
