"""Writing templates and result workbooks, and reading templates. Nothing here knows one study from another."""
