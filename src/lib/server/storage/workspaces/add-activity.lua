#!lua flags=allow-oom
-- Adds to a workspace's activity, and drops the oldest entries. Deleting must leave its trace on a full Redis too.
--
-- KEYS[1]    the activity
-- ARGV[1]    how many entries it keeps
-- ARGV[2..]  the entries, oldest first
--
-- Returns nothing.

redis.call('LPUSH', KEYS[1], unpack(ARGV, 2))
redis.call('LTRIM', KEYS[1], 0, ARGV[1] - 1)
