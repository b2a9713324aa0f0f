#!lua flags=allow-oom
-- Notes codes that are never given out again. It is part of deleting, which must work when Redis is full.
--
-- KEYS[1]   the retired codes
-- ARGV      0 and a code, for each
--
-- Returns nothing.

redis.call('ZADD', KEYS[1], unpack(ARGV))
