#!lua
-- Stores a new link, unless its code is taken.
--
-- KEYS[1]   the link's record
-- KEYS[2]   its tombstone
-- KEYS[3..] other keys whose existence means that the code is taken
-- ARGV[1]   the record
-- ARGV[2]   when Redis removes it, in milliseconds since 1970, or '' for never
-- ARGV[3]   'tombstone' if it needs one, or ''
--
-- Returns 'claimed' or 'taken'.

if redis.call('EXISTS', unpack(KEYS)) > 0 then return 'taken' end

redis.call('SET', KEYS[1], ARGV[1])
if ARGV[2] ~= '' then redis.call('PEXPIREAT', KEYS[1], ARGV[2]) end
if ARGV[3] == 'tombstone' then redis.call('SET', KEYS[2], 1) end
return 'claimed'
