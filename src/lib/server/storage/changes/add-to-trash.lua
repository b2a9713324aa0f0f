#!lua flags=allow-oom
-- Lists a link in the trash, or replaces its entry. It is part of deleting, which must work when Redis is full.
--
-- KEYS[1]   the entries
-- KEYS[2]   the index
-- ARGV[1]   the entry's id
-- ARGV[2]   the entry
-- ARGV[3..] its members of the index
--
-- Returns nothing.

redis.call('HSET', KEYS[1], ARGV[1], ARGV[2])
for at = 3, #ARGV do redis.call('ZADD', KEYS[2], 0, ARGV[at]) end
