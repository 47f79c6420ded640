// The threads that run jobs.
#pragma once

namespace nonzero::binding {

/// Calls `body` on a detached thread that has the stack of a main thread and, on Linux, a lower
/// priority. Returns false if the system has no thread to give.
[[nodiscard]] bool start_job_thread(void (*body)());

/// A thread inherits its priority, and the pool also serves synchronous calls. So the JavaScript
/// thread starts the pool's threads with this, before a job could.
void start_pool();

}  // namespace nonzero::binding
