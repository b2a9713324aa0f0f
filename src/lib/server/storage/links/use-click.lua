#!lua
-- Counts one click on a link with a click limit, unless the limit is reached.
--
-- KEYS[1]   the link's record
-- KEYS[2]   its statistics
-- ARGV[1]   the link's id
-- ARGV[2]   its limit
--
-- Returns 'used', 'used_last', 'used_up', or 'gone' if the link no longer exists.

local record, statistics = KEYS[1], KEYS[2]

if redis.call('GETRANGE', record, 6, 13) ~= ARGV[1] then return 'gone' end
if tonumber(redis.call('HGET', statistics, 'c') or 0) >= tonumber(ARGV[2]) then return 'used_up' end

local clicks = redis.call('HINCRBY', statistics, 'c', 1)
local purgeAt = redis.call('PEXPIRETIME', record)
if purgeAt > 0 then redis.call('PEXPIREAT', statistics, purgeAt) end
return clicks == tonumber(ARGV[2]) and 'used_last' or 'used'
