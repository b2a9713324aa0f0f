#!lua
-- Adds a slice of buffered clicks to their links, once however often it is sent.
--
-- KEYS[1]   the writer's flush mark
-- KEYS[2..] for each tally: the link's record, its statistics, the day's visitors, and each list that it adds to
-- ARGV[1]   the slice's number, which rises with each slice of this writer
-- ARGV[2]   JSON: for each tally, [link id, hour, clicks, prepaid clicks, bot clicks, time of the last click,
--           [visitor hash, ...], [[list letter, entry, clicks, entry, clicks, ...], ...]]
-- ARGV[3]   the most entries that a list may have
--
-- Returns each link's clicks in all, or 0 where the link is gone. docs/contributing.md describes the statistics.

local MARK_SECONDS = 7 * 24 * 3600
local VISITORS_SECONDS = '93600'
-- An empty HyperLogLog. While its slot moves, a script may not touch a key that it has deleted.
local NO_VISITORS = 'HYLL\1' .. string.rep('\0', 11) .. '\127\255'
local HOURS_KEPT = 48
-- Most links get few clicks, and a key costs several times what a field does. A longer name would end the
-- hash's compact encoding.
local FEW_CLICKS, SHORT_ENTRY_BYTES = 8, 62

local call, tonumber, format, match = redis.call, tonumber, string.format, string.match
local maxEntries = tonumber(ARGV[3])

-- Returns how many visitors the key holds. It last served the day before yesterday, unless the link is new.
local function addVisitors(key, visitors, known, isNew)
  if known == 0 and not isNew then call('SET', key, NO_VISITORS) end
  if call('PFADD', key, unpack(visitors)) == 0 then return known end
  local count = (known == 0 and #visitors == 1) and 1 or call('PFCOUNT', key)
  if count <= 2 * #visitors then call('EXPIRE', key, VISITORS_SECONDS) end
  return count
end

-- The Space-Saving algorithm: a newcomer takes the place and the score of the lowest entry, so one that
-- keeps coming rises even in a flood. The counts note what it inherited, which a reader shows as "other".
local function makeRoom(key, statistics, letter, newcomer)
  local lowest = call('ZRANGE', key, 0, 1, 'WITHSCORES')
  local at = lowest[1] == newcomer and 3 or 1
  call('ZREM', key, lowest[at])
  call('ZINCRBY', key, lowest[at + 1], newcomer)
  call('HDEL', statistics, 'i' .. letter .. lowest[at])
  call('HSET', statistics, 'i' .. letter .. newcomer, lowest[at + 1])
end

-- Returns whether the sorted set gained an entry. It has no more entries than its link has clicks.
local function addToList(statistics, key, list, total)
  local hasGrown = false
  for at = 2, #list, 2 do
    local entry, clicks = list[at], list[at + 1]
    if total <= FEW_CLICKS and #entry <= SHORT_ENTRY_BYTES then
      call('HINCRBY', statistics, 'f' .. list[1] .. entry, clicks)
    elseif call('ZINCRBY', key, clicks, entry) == clicks then
      hasGrown = true
      if total > maxEntries and call('ZCARD', key) > maxEntries then makeRoom(key, statistics, list[1], entry) end
    end
  end
  return hasGrown
end

local function numbers(text)
  if not text then return 0, 0, 0, 0 end
  local a, b, c, d = match(text, '^(%d+),(%d+),(%d+),?(%d*)')
  return tonumber(a), tonumber(b), tonumber(c), tonumber(d)
end

-- Returns the link's clicks in all, and whether the statistics are new to it. Returns false, and adds nothing, if the
-- link is gone or another has taken its code.
local function addSums(record, statistics, visitorsKey, tally)
  local id, hour, clicks, prepaid, bots, lastAt, visitors = unpack(tally, 1, 7)
  local dayField, hourField = format('d%d', hour / 24), format('h%d', hour % HOURS_KEPT)
  local old = call('HMGET', statistics, 'c', 't', dayField, hourField, 'k')
  -- The statistics go with their link, so once they name it, the record need not be read. It starts {"i":"<id>".
  local isNew = old[5] ~= id
  if isNew and call('GETRANGE', record, '6', '13') ~= id then return false end
  local totalUniques, totalBots, oldLastAt = numbers(old[2])
  local dayClicks, dayUniques, dayBots, held = numbers(old[3])
  held = held or 0
  local hourClicks, hourUniques, hourBots, oldHour = numbers(old[4])

  local uniques = 0
  if #visitors > 0 then
    -- The estimate can fall, or jump past the visitors that there were.
    local rise = addVisitors(visitorsKey, visitors, held, isNew) - held
    uniques = math.max(0, math.min(rise, dayClicks + clicks - dayUniques))
  end
  local total = (tonumber(old[1]) or 0) + clicks - prepaid

  if oldHour < hour then hourClicks, hourUniques, hourBots = 0, 0, 0 end
  local hourValue = oldHour > hour and old[4]
    or format('%d,%d,%d,%d', hourClicks + clicks, hourUniques + uniques, hourBots + bots, hour)
  call('HSET', statistics,
    'c', format('%d', total),
    't', format('%d,%d,%d', totalUniques + uniques, totalBots + bots, math.max(oldLastAt, lastAt)),
    dayField, format('%d,%d,%d,%d', dayClicks + clicks, dayUniques + uniques, dayBots + bots, held + uniques),
    hourField, hourValue,
    'k', id)
  return total, isNew
end

-- `at` is the place of the link's first key.
local function addTally(at, tally)
  local record, statistics = KEYS[at], KEYS[at + 1]
  local total, isNew = addSums(record, statistics, KEYS[at + 2], tally)
  if not total then return 0 end

  local newKeys = { isNew and statistics or nil }
  for index, list in ipairs(tally[8]) do
    local key = KEYS[at + 2 + index]
    if addToList(statistics, key, list, total) then newKeys[#newKeys + 1] = key end
  end
  local purgeAt = #newKeys > 0 and call('PEXPIRETIME', record) or 0
  if purgeAt > 0 then
    for _, key in ipairs(newKeys) do call('PEXPIREAT', key, purgeAt) end
  end
  return total
end

local function knownTotal(at, tally)
  local known = call('HMGET', KEYS[at + 1], 'k', 'c')
  return known[1] == tally[1] and tonumber(known[2]) or 0
end

local repeated = tonumber(call('GET', KEYS[1]) or 0) >= tonumber(ARGV[1])
if not repeated then call('SET', KEYS[1], ARGV[1], 'EX', MARK_SECONDS) end

local totalOf = repeated and knownTotal or addTally
local totals, at = {}, 2
for number, tally in ipairs(cjson.decode(ARGV[2])) do
  totals[number] = totalOf(at, tally)
  at = at + 3 + #tally[8]
end
return totals
