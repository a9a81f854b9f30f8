"""What a person touches: the command line, the workbooks, and the Excel and LibreOffice add-ins."""
