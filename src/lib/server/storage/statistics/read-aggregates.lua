#!lua flags=no-writes
-- Reads aggregates, each at one instant with what is pending for it.
--
-- KEYS   for each: its hash, its pending clicks, and its visitors
-- ARGV   the fields to read, or none for all
--
-- Returns one text for each, which is cheaper than a list. NUL characters, which JSON never holds, part its fields
-- and values in turn, the pending clicks or '', and, if there are any, the visitors or ''.

local reply = {}
for at = 1, #KEYS, 3 do
  local fields = {}
  if #ARGV == 0 then
    fields = redis.call('HGETALL', KEYS[at])
  else
    for index, value in ipairs(redis.call('HMGET', KEYS[at], unpack(ARGV))) do
      if value then
        fields[#fields + 1] = ARGV[index]
        fields[#fields + 1] = value
      end
    end
  end
  local pending = redis.call('GET', KEYS[at + 1])
  fields[#fields + 1] = pending or ''
  fields[#fields + 1] = pending and redis.call('GET', KEYS[at + 2]) or ''
  reply[#reply + 1] = table.concat(fields, '\0')
end
return reply
