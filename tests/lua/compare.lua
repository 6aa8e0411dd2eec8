-- Compares the Lua example with luac: both must accept the same sources, and what the example
-- prints must compile to the bytecode of the original. `.ci/lua` runs this.
--
-- lua5.4 compare.lua EXAMPLE SCRATCH_FOLDER COPIES SEED < list of files

local example, scratch, copies, seed = arg[1], arg[2], tonumber(arg[3]), tonumber(arg[4])
local random = math.random

-- luac stops at these faults, so it has said nothing of the syntax after them.
local BEYOND_SYNTAX = {
  "no visible label", "already defined on line", "jumps into the scope", "break outside",
  "outside a vararg function", "attempt to assign to const",
}

local TOKENS = {}
for token in ([=[
  and break do else elseif end false for function goto if in local nil not or repeat return then
  true until while + - * / % ^ # & ~ | << >> // == ~= <= >= < > = ( ) { } [ ] :: ; : , . .. ...
  x 1 0x 1e .5 " ' \ "s" [[ ]] [==[ -- --[[ <const> <close> @
]=]):gmatch("%S+") do
  TOKENS[#TOKENS + 1] = token
end

-- The first piece of each list starts a literal, and the rest are strung together at random.
local LITERAL_PIECES = {
  {"1", "0", "9", "9007199254740993", ".", ".", "e", "E", "-", "+", "308", "x", "_"},
  {"0x", "0", "1", "8", "fffffffffffff", ".", "p", "P-", "+", "e", "1023", "1074", "g"},
  {"'", "'", "\\", "\\", "\\x", "\\u{", "}", "\\z", "2", "55", "7FFFFFFF", " ", "\n", "\r", "\xE9"},
  {"[", "[", "[", "]", "]]", "=", "=[", "]=]", "\n", "\r", "--", "a"},
  {"--", "[", "[", "]", "]]", "=", "=[", "]=]", "\n", "\r", "--", "1"},
}

local function pick(list) return list[random(#list)] end

local function quoted(word) return "'" .. word:gsub("'", [['\'']]) .. "'" end

-- The exit status and all the output of a command on a file that holds `source`.
local function run(command, source)
  local path = scratch .. "/input.lua"
  assert(assert(io.open(path, "wb")):write(source)):close()
  local pipe = assert(io.popen(("exec %s %s 2>&1"):format(command, quoted(path))))
  local output = pipe:read("a")
  local _, how, status = pipe:close()
  return how == "exit" and status or -status, output
end

local function compile(source) return run("luac5.4 -s -o /dev/stdout", source) end

-- A stripped dump, less the two line numbers that each function still has. See ldump.c.
local function without_lines(dump)
  local HEADER, FLOAT, INTEGER, SHORT_STRING, LONG_STRING = 32, 0x13, 0x03, 0x04, 0x14
  local at, from, kept = 1 + HEADER, 1, {}
  local function byte()
    at = at + 1
    return dump:byte(at - 1)
  end
  local function size()
    local value = 0
    repeat
      local digit = byte()
      value = value << 7 | digit & 0x7F
    until digit >= 0x80
    return value
  end
  local function skip(count) at = at + count end
  local function skip_string() skip(math.max(size() - 1, 0)) end
  local function skip_function()
    skip_string()
    kept[#kept + 1] = dump:sub(from, at - 1)
    size(); size()
    from = at
    skip(3)
    skip(4 * size())
    for _ = 1, size() do
      local tag = byte()
      if tag == FLOAT or tag == INTEGER then skip(8) end
      if tag == SHORT_STRING or tag == LONG_STRING then skip_string() end
    end
    skip(3 * size())
    for _ = 1, size() do skip_function() end
    for _ = 1, 4 do assert(size() == 0, "the dump has debug information") end
  end
  skip_function()
  assert(at == #dump + 1, "the dump was misread")
  return table.concat(kept) .. dump:sub(from)
end

-- How the two agree on `source`, or nil and how they differ.
local function verdict(source)
  local theirs, dump = compile(source)
  local ours, printed = run(quoted(example) .. " --print", source)
  if ours ~= 0 and ours ~= 1 then return nil, ("status %d: %s"):format(ours, printed) end
  if theirs ~= 0 then
    for _, message in ipairs(BEYOND_SYNTAX) do
      if dump:find(message, 1, true) then return "beyond syntax" end
    end
    if ours == 0 then return nil, "only luac rejects it: " .. dump end
    return "rejected"
  end
  if ours ~= 0 then return nil, "only luac accepts it: " .. printed end
  local status, again = compile(printed)
  if status ~= 0 then return nil, "what was printed does not compile: " .. again end
  if without_lines(again) ~= without_lines(dump) then return nil, "the bytecode differs" end
  return "same bytecode"
end

local function damaged(source)
  local at = random(#source + 1)
  local first, last = source:find("[%w_]+", at)
  if not first or random(2) == 1 then first, last = source:find("%p", at) end
  first, last = first or at, last or at
  local before, token, after = source:sub(1, first - 1), source:sub(first, last), source:sub(last + 1)
  return pick {
    before .. after,
    before .. pick(TOKENS) .. after,
    before .. " " .. pick(TOKENS) .. " " .. after,
    before .. pick(TOKENS) .. " " .. token .. after,
    before .. token .. " " .. token .. after,
    source:sub(1, at - 1),
    source:sub(1, at - 1) .. source:sub(at + random(40)),
    source:sub(1, at - 1) .. string.char(random(0, 255)) .. source:sub(at + 1),
  }
end

local function random_literal()
  local pieces = pick(LITERAL_PIECES)
  local text = pieces[1]
  for _ = 1, random(6) do text = text .. pieces[random(2, #pieces)] end
  return text .. (pieces[1] == "'" and "'" or "")
end

local counts, failures = {}, 0

local function check(group, name, source)
  local agreement, difference = verdict(source)
  local key = ("%s: %s"):format(group, agreement or "DIFFERENT")
  counts[key] = (counts[key] or 0) + 1
  if difference then
    failures = failures + 1
    print(("%s: %s"):format(name, difference))
  end
end

math.randomseed(seed)
for path in io.lines() do
  local file <close> = assert(io.open(path, "rb"))
  local source = file:read("a")
  check("files", path, source)
  for copy = 1, copies do
    check("damaged copies", ("%s, copy %d"):format(path, copy), damaged(source))
  end
end
for _ = 1, 100 * copies do
  local text = random_literal()
  check("random literals", ("%q"):format(text), "return " .. text)
end

local lines = {}
for key, count in pairs(counts) do lines[#lines + 1] = ("lua: %s: %d"):format(key, count) end
table.sort(lines)
print(table.concat(lines, "\n"))
os.exit(failures == 0 and counts["files: same bytecode"] ~= nil)
