"""The Excel add-in and the LibreOffice extension. Both only carry values to and from one dispatcher."""
