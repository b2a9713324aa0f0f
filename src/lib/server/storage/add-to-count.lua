#!lua flags=allow-oom
-- Adds to a count that ends some time after it began. A full Redis must still count, or nobody could read or delete.
--
-- KEYS[1]   the count
-- ARGV[1]   what to add, which may be negative
-- ARGV[2]   how long a new count lasts, in milliseconds
--
-- Returns the count, and the milliseconds that it has left.

local count = redis.call('INCRBY', KEYS[1], ARGV[1])
if redis.call('PTTL', KEYS[1]) < 0 then redis.call('PEXPIRE', KEYS[1], ARGV[2]) end
return { count, redis.call('PTTL', KEYS[1]) }
