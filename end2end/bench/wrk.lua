-- Sends the flows in the file that is its argument, and prints what wrk measured as JSON. wrk.ts writes that file.
--
-- wrk does not say which connection a request is for. So an answer leaves its value in a queue, and whichever connection
-- is free next takes that flow a step further.

local steps, waiting = nil, {}
completed, unexpected = 0, 0

local function format(template, value)
  local function fill(text)
    return text and (text:gsub("PREVIOUS", function() return value end))
  end
  return wrk.format(template.body and "POST" or "GET", fill(template.path), template.headers, fill(template.body))
end

function init(args)
  steps = {}
  for line in io.lines(args[1]) do
    local entry = loadstring("return " .. line)()
    if entry.path then
      table.insert(steps[#steps].requests, #steps == 1 and format(entry) or entry)
    else
      table.insert(steps, { expect = entry.expect, requests = {}, sent = 0 })
    end
  end
  -- Then wrk need not keep the answers.
  if not steps[1].expect then response = nil end
end

function request()
  local flow = table.remove(waiting, 1)
  local step = steps[flow and flow.step or 1]
  local next = step.requests[step.sent % #step.requests + 1]
  step.sent = step.sent + 1
  return flow and format(next, flow.value) or next
end

function response(status, headers, body)
  local text = headers["location"] or headers["Location"] or body
  for index, step in ipairs(steps) do
    local value = text:match(step.expect)
    if value and index == #steps then
      completed = completed + 1
      return
    elseif value then
      return table.insert(waiting, { step = index + 1, value = value })
    end
  end
  if unexpected == 0 then print(status, text) end
  unexpected = unexpected + 1
end

local thread

function setup(only)
  thread = only
end

function done(summary, latency)
  local errors = summary.errors
  io.write(string.format(
    '{"requests":%d,"completed":%d,"seconds":%f,"errors":%d,"p99":%f}\n',
    summary.requests,
    thread:get("completed"),
    summary.duration / 1e6,
    errors.connect + errors.read + errors.write + errors.timeout + errors.status + thread:get("unexpected"),
    latency:percentile(99) / 1e3
  ))
end
