#!lua flags=allow-oom
-- Counts one more checkpoint, even in a full Redis.
--
-- KEYS[1]   the number of the last checkpoint
--
-- Returns the new one's number.

return redis.call('INCRBY', KEYS[1], 1)
