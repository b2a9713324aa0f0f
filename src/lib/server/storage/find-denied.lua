#!lua flags=no-writes
-- Finds the commands that this user may not run, or that the server lacks. It runs none of them.
--
-- KEYS[1]   any key, which tells a cluster where to ask
-- ARGV      commands with their arguments, each as a JSON list
--
-- Returns their names.

local denied = {}
-- Some servers that speak Redis's protocol cannot be asked.
local exists, check = pcall(function() return redis.acl_check_cmd end)
if not (exists and check) then return denied end

for _, text in ipairs(ARGV) do
  local command = cjson.decode(text)
  local isKnown, isAllowed = pcall(check, unpack(command))
  if not (isKnown and isAllowed) then denied[#denied + 1] = command[1] end
end
return denied
