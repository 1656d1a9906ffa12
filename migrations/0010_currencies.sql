-- A server of an earlier version keeps working on this schema: the new column may be null.

ALTER TABLE trim_loss ADD currency text;

-- Every version takes a row of this table for one of `trim_loss` followed by its booking, so that column moves to the end.
ALTER TABLE committed_trim_loss RENAME booking TO old_booking;
ALTER TABLE committed_trim_loss ADD currency text, ADD booking integer NOT NULL DEFAULT 0;
UPDATE committed_trim_loss SET booking = old_booking WHERE old_booking <> 0;
ALTER TABLE committed_trim_loss DROP old_booking, ADD PRIMARY KEY (job_id, stock, booking);
