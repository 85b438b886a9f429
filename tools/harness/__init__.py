"""What the project's Python scripts share: finding tools, running programs and measuring them."""
