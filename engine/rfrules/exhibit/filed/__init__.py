"""The sections of the sheet and the report, in the words of regulators and labs."""
