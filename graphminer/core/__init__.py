"""What all layers share: errors, events, settings and SQL templates."""
