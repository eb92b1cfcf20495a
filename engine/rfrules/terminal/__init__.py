"""What each command prints, one module to a command. `page` lays the text out."""
