"""What each row is: a record, a further line of a job, or left out with a reason."""
