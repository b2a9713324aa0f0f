#!lua flags=allow-oom
-- Removes a link with all its parts, and announces it, unless the link has changed since it was read.
--
-- KEYS[1]   the link's tombstone
-- KEYS[2]   its spelling, which may be another link's
-- KEYS[3]   its reservation
-- KEYS[4..] its record and all its parts; then, if it goes to the trash, the new name of each
-- ARGV[1]   the record as it was read
-- ARGV[2]   'tombstone' to leave one, or ''
-- ARGV[3]   the channel of changes
-- ARGV[4]   the link's ref
-- ARGV[5]   its code
-- ARGV[6]   its workspace, or ''
-- ARGV[7]   how many keys the record and its parts are
--
-- Returns 'removed' or 'stale'.

local tombstone, spelling, reservation, record = unpack(KEYS, 1, 4)
local count = tonumber(ARGV[7])

if redis.call('GET', record) ~= ARGV[1] then return 'stale' end

redis.call('PUBLISH', ARGV[3], ARGV[4])
for at = 4, 3 + count do
  local inTrash = KEYS[at + count]
  if not inTrash then
    redis.call('DEL', KEYS[at])
  elseif redis.call('EXISTS', KEYS[at]) == 1 then
    redis.call('RENAME', KEYS[at], inTrash)
  end
end
if ARGV[6] ~= '' then redis.call('SET', reservation, ARGV[6]) end
if ARGV[2] == 'tombstone' then
  redis.call('SET', tombstone, 1)
elseif redis.call('GET', spelling) == ARGV[5] then
  redis.call('DEL', spelling)
end
return 'removed'
