#!lua flags=allow-oom
-- Removes a link with all its parts, and announces it, unless the link has changed since it was read.
--
-- KEYS[1]   the link's record
-- KEYS[2]   its tombstone
-- KEYS[3]   its spelling, which may be another link's
-- KEYS[4]   its reservation
-- KEYS[5..] all its parts
-- ARGV[1]   the record as it was read
-- ARGV[2]   'tombstone' to leave one, or ''
-- ARGV[3]   the channel of changes
-- ARGV[4]   the link's ref
-- ARGV[5]   its code
-- ARGV[6]   its workspace, or ''
--
-- Returns 'removed' or 'stale'.

if redis.call('GET', KEYS[1]) ~= ARGV[1] then return 'stale' end

redis.call('PUBLISH', ARGV[3], ARGV[4])
redis.call('DEL', KEYS[1], unpack(KEYS, 5))
if ARGV[6] ~= '' then redis.call('SET', KEYS[4], ARGV[6]) end
if ARGV[2] == 'tombstone' then
  redis.call('SET', KEYS[2], 1)
elseif redis.call('GET', KEYS[3]) == ARGV[5] then
  redis.call('DEL', KEYS[3])
end
return 'removed'
