#!lua flags=allow-oom
-- Adds to a sorted set of what outlives a link. It is part of deleting, which must work when Redis is full.
--
-- KEYS[1]   the set
-- ARGV      the arguments of ZADD after the key
--
-- Returns nothing.

redis.call('ZADD', KEYS[1], unpack(ARGV))
