#!lua
-- Stores an entry of a mirrored hash and announces it, unless it is new and the hash is full.
--
-- KEYS[1]  the hash
-- ARGV[1]  the entry's name
-- ARGV[2]  its record
-- ARGV[3]  the most entries that there may be
-- ARGV[4]  the channel of changes
-- ARGV[5]  optional: the record as it was read, or '' if there was none
--
-- Returns 'stored', 'full', or 'stale' if the entry has changed since it was read.

local known = redis.call('HGET', KEYS[1], ARGV[1]) or ''
if ARGV[5] and known ~= ARGV[5] then return 'stale' end
if known == '' and redis.call('HLEN', KEYS[1]) >= tonumber(ARGV[3]) then return 'full' end

-- First, because a Redis user may be denied the channel, and a script is not rolled back.
redis.call('PUBLISH', ARGV[4], ARGV[1])
redis.call('HSET', KEYS[1], ARGV[1], ARGV[2])
return 'stored'
