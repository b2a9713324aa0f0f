#!lua
-- Stores a new link, unless its code is taken.
--
-- KEYS[1]   the link's record
-- KEYS[2]   its spelling
-- KEYS[3]   its reservation
-- KEYS[4..] the keys whose existence means that the code is taken
-- ARGV[1]   the record
-- ARGV[2]   when Redis removes it, in milliseconds since 1970, or '' for never
-- ARGV[3]   'tombstone' if it needs one, which is KEYS[4], or ''
-- ARGV[4]   the code, if it needs a spelling, or ''
-- ARGV[5]   its workspace, or '', or 'any' to take a code that is kept for another
--
-- Returns 'claimed' or 'taken'.

local record, spelling, tombstone = KEYS[1], KEYS[2], KEYS[4]
local purgeAt, keepsItsCode = ARGV[2], ARGV[3] == 'tombstone'

if redis.call('EXISTS', record, unpack(KEYS, 4)) > 0 then return 'taken' end
if ARGV[5] ~= 'any' and (redis.call('GET', KEYS[3]) or ARGV[5]) ~= ARGV[5] then return 'taken' end

redis.call('SET', record, ARGV[1])
if purgeAt ~= '' then redis.call('PEXPIREAT', record, purgeAt) end
if keepsItsCode then redis.call('SET', tombstone, 1) end
if ARGV[4] ~= '' and redis.call('SET', spelling, ARGV[4], 'NX') and purgeAt ~= '' and not keepsItsCode then
  redis.call('PEXPIREAT', spelling, purgeAt)
end
return 'claimed'
