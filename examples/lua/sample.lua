#!/usr/bin/env lua
--[==[ Every form of statement,
       expression and literal. ]] ]==]
local limit <const>, file <close> = 0x10, nil
local Queue = {size = 0; [1] = "one", 'two', nested = {{}, {...}},}

function Queue.nested.new(...) return setmetatable({...}, Queue) end
function Queue:push(value, ...)
  self.size, self[self.size + 1] = self.size + 1, value
  return self, (select("#", ...));
end

local function classify(n)
  if n < 0 then return "negative"
  elseif n == 0 or n ~= n then return
  else return n % 2 >= 1 and "odd" or "even" end
end

for i = limit, 1, -1 do
  if i & 3 | 4 ~ ~i << 1 >> 2 <= 0 then goto continue end
  Queue:push(-i ^ 2 // 3 / 4 * #Queue):push{i}:push "three"
  ::continue::
end
for key, value in pairs(Queue) do print(key, classify(#tostring(value))) end
while not file do break end
repeat local done = true until done or 1 > 2
do ; end

print(3, 345, 0xff, 0xBEBADA, 3.0, 3.1416, 314.16e-2, 0.31416E1, 34e1, .5, 5.) --[[ inline ]] ;
(print)(0x0.1E, 0xA23p-4, 0X1.921FB54442D18P+1, 0xffffffffffffffff, 9223372036854775808, 1e999)
print("\a\b\f\n\r\t\v\\\"\'\x41\65\0651\u{20AC}\u{7FFFFFFF}" .. 'a\z
       b\
c' .. [[
long]] .. [=[]]]=]) --[ a short comment
return function(first, second) return first, second, false end
