#!lua flags=no-writes
-- Reads the ranking downwards from a place in it, whether or not an entry still stands there.
--
-- KEYS[1]   the ranking
-- ARGV[1]   the place's score
-- ARGV[2]   the place's entry
-- ARGV[3]   how many entries to read
--
-- Returns entries and their scores in turn.

local score, entry = ARGV[1], ARGV[2]

-- By bytes, as Redis sorts. Lua's own comparison follows the locale.
local function isBelow(other)
  for index = 1, math.min(#other, #entry) do
    local difference = other:byte(index) - entry:byte(index)
    if difference ~= 0 then return difference < 0 end
  end
  return #other < #entry
end

-- Any number of links may share a score, so the place among them is found by halving.
local low = redis.call('ZCOUNT', KEYS[1], '(' .. score, '+inf')
local high = low + redis.call('ZCOUNT', KEYS[1], score, score)
while low < high do
  local middle = math.floor((low + high) / 2)
  if isBelow(redis.call('ZRANGE', KEYS[1], middle, middle, 'REV')[1]) then high = middle else low = middle + 1 end
end

return redis.call('ZRANGE', KEYS[1], low, low + ARGV[3] - 1, 'REV', 'WITHSCORES')
