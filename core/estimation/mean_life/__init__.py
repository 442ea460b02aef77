"""The headline mean life: an average over the life laws that the record allows."""
