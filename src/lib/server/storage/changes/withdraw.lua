#!lua flags=allow-oom
-- Replaces history entries and the link's record, and announces it, unless the link has changed since it was read.
--
-- KEYS[1]   the link's record
-- KEYS[2]   its history
-- ARGV[1]   the record as it was read
-- ARGV[2]   the new record
-- ARGV[3]   the channel of changes
-- ARGV[4]   the link's ref
-- ARGV[5..] for each entry: its index counted from the end, and its new text
--
-- Returns 'withdrawn' or 'stale'.

if redis.call('GET', KEYS[1]) ~= ARGV[1] then return 'stale' end

redis.call('PUBLISH', ARGV[3], ARGV[4])
for at = 5, #ARGV, 2 do redis.call('LSET', KEYS[2], ARGV[at], ARGV[at + 1]) end
redis.call('SET', KEYS[1], ARGV[2], 'KEEPTTL')
return 'withdrawn'
