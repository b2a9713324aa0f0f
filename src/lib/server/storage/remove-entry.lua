#!lua flags=allow-oom
-- Removes an entry of a mirrored hash and announces it.
--
-- KEYS[1]  the hash
-- ARGV[1]  the entry's name
-- ARGV[2]  the channel of changes
--
-- Returns 1, or 0 if there was no such entry.

redis.call('PUBLISH', ARGV[2], ARGV[1])
return redis.call('HDEL', KEYS[1], ARGV[1])
