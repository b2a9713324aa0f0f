#!lua flags=allow-oom
-- Adds to a sum's clicks without a day. It is part of deleting, which must work when Redis is full.
--
-- KEYS[1]   the sum's statistics
-- ARGV[1]   the field
-- ARGV[2]   what to add, which may be negative
--
-- Returns nothing.

if redis.call('HINCRBY', KEYS[1], ARGV[1], ARGV[2]) <= 0 then redis.call('HDEL', KEYS[1], ARGV[1]) end
