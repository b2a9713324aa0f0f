#!lua flags=allow-oom
-- Stores a session. The admin must be able to sign in to a full Redis, to make room in it.
--
-- KEYS[1]   the session
-- ARGV[1]   its JSON
-- ARGV[2]   its lifetime in seconds
--
-- Returns nothing.

redis.call('SET', KEYS[1], ARGV[1], 'EX', ARGV[2])
