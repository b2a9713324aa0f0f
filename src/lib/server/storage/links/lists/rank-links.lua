#!lua flags=allow-oom
-- Sets links' click totals in the ranking, and keeps the sum of all. Sending it again changes nothing.
--
-- KEYS[1]   the ranking
-- KEYS[2]   the sum of its scores
-- ARGV[1]   JSON: index entries
-- ARGV[2]   JSON: their totals. A total only ever rises, except that 0 removes the entry
--
-- Returns nothing.

local entries, totals = cjson.decode(ARGV[1]), cjson.decode(ARGV[2])
local known = redis.call('ZMSCORE', KEYS[1], unpack(entries))
local raised, change = {}, 0

for index, entry in ipairs(entries) do
  local old, total = tonumber(known[index]) or 0, totals[index]
  if total > old then
    raised[#raised + 1] = string.format('%d', total)
    raised[#raised + 1] = entry
    change = change + total - old
  elseif total == 0 and old > 0 then
    redis.call('ZREM', KEYS[1], entry)
    change = change - old
  end
end

if #raised > 0 then redis.call('ZADD', KEYS[1], unpack(raised)) end
if change ~= 0 then redis.call('INCRBY', KEYS[2], string.format('%d', change)) end
