#!lua
-- Stores an edit with its history entry, and announces it, unless the link has changed since it was read.
--
-- KEYS[1]   the link's record
-- KEYS[2]   its tombstone
-- KEYS[3]   its history
-- KEYS[4]   its spelling, which may be another link's
-- KEYS[5..] all its parts
-- ARGV[1]   the record as it was read
-- ARGV[2]   the new record
-- ARGV[3]   when Redis removes the link, in milliseconds since 1970, or '' for never
-- ARGV[4]   'tombstone' if it needs one, or ''
-- ARGV[5]   the history entry, or ''
-- ARGV[6]   the most entries that a history may have
-- ARGV[7]   the channel of changes
-- ARGV[8]   the link's ref
-- ARGV[9]   its code
--
-- Returns 'replaced', 'stale' or 'history_full'.

local record, tombstone, history = KEYS[1], KEYS[2], KEYS[3]
local purgeAt, entry = ARGV[3], ARGV[5]

if redis.call('GET', record) ~= ARGV[1] then return 'stale' end
if entry ~= '' and redis.call('LLEN', history) >= tonumber(ARGV[6]) then return 'history_full' end

-- First, because a Redis user may be denied the channel, and a script is not rolled back.
redis.call('PUBLISH', ARGV[7], ARGV[8])
redis.call('SET', record, ARGV[2])
if entry ~= '' then redis.call('LPUSH', history, entry) end
if ARGV[4] == 'tombstone' then redis.call('SET', tombstone, 1) else redis.call('DEL', tombstone) end

for _, key in ipairs({ record, unpack(KEYS, 5) }) do
  if purgeAt == '' then redis.call('PERSIST', key) else redis.call('PEXPIREAT', key, purgeAt) end
end
if redis.call('GET', KEYS[4]) == ARGV[9] then
  if purgeAt == '' or ARGV[4] == 'tombstone' then
    redis.call('PERSIST', KEYS[4])
  else
    redis.call('PEXPIREAT', KEYS[4], purgeAt)
  end
end
return 'replaced'
