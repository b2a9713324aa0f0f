#!lua flags=allow-oom
-- Stores how the automatic backups stand, even in a full Redis.
--
-- KEYS[1]   the state of the backups
-- ARGV[1]   its JSON
--
-- Returns nothing.

redis.call('SET', KEYS[1], ARGV[1])
