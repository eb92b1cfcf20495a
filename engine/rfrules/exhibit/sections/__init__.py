"""One module for each section of the exhibit, such as `manual_statements`."""
