#!lua
-- Moves a link's keys back from the trash, unless its exact code is taken.
--
-- KEYS[1]   the link's tombstone
-- KEYS[2]   its spelling, which may be another link's
-- KEYS[3]   its reservation
-- KEYS[4..] its record and all its parts; then the name that each has in the trash
-- ARGV[1]   when Redis removes it, in milliseconds since 1970, or '' for never
-- ARGV[2]   'tombstone' if it needs one, or ''
-- ARGV[3]   'own' if its delete left the tombstone, or ''
-- ARGV[4]   the code, if it needs a spelling, or ''
-- ARGV[5]   its workspace, or '', or 'any' to take a code that is kept for another
--
-- Returns 'restored', 'taken', or 'gone' if it is no longer in the trash.

local tombstone, spelling, reservation, record = unpack(KEYS, 1, 4)
local count = (#KEYS - 3) / 2
local purgeAt, needsTombstone = ARGV[1], ARGV[2] == 'tombstone'

if redis.call('EXISTS', KEYS[4 + count]) == 0 then return 'gone' end
if redis.call('EXISTS', record) == 1 then return 'taken' end
if ARGV[3] ~= 'own' and redis.call('EXISTS', tombstone) == 1 then return 'taken' end
if ARGV[5] ~= 'any' and (redis.call('GET', reservation) or ARGV[5]) ~= ARGV[5] then return 'taken' end

for at = 4, 3 + count do
  if redis.call('EXISTS', KEYS[at + count]) == 1 then redis.call('RENAME', KEYS[at + count], KEYS[at]) end
end
if needsTombstone then redis.call('SET', tombstone, 1) else redis.call('DEL', tombstone) end
if ARGV[4] ~= '' and redis.call('SET', spelling, ARGV[4], 'NX') and purgeAt ~= '' and not needsTombstone then
  redis.call('PEXPIREAT', spelling, purgeAt)
end
return 'restored'
