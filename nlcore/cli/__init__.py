"""The ``nlcore`` command. Private: its interface is the command line, not these modules."""
