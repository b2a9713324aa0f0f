#!lua
-- Has a stored link found in any case, unless another alias has that spelling.
--
-- KEYS[1]   the link's record
-- KEYS[2]   its tombstone
-- KEYS[3]   its spelling
-- ARGV[1]   its code
--
-- Returns nothing.

local purgeAt = redis.call('PEXPIRETIME', KEYS[1])
local keepsItsCode = redis.call('EXISTS', KEYS[2]) == 1
if purgeAt == -2 and not keepsItsCode then return end
if redis.call('SET', KEYS[3], ARGV[1], 'NX') and purgeAt > 0 and not keepsItsCode then
  redis.call('PEXPIREAT', KEYS[3], purgeAt)
end
