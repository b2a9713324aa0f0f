#!lua flags=allow-oom
-- Removes a block and announces it.
--
-- KEYS[1]  the blocks
-- ARGV[1]  the domain
-- ARGV[2]  the channel of block changes
--
-- Returns 1, or 0 if there was no such block.

redis.call('PUBLISH', ARGV[2], ARGV[1])
return redis.call('HDEL', KEYS[1], ARGV[1])
