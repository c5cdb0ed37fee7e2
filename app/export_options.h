// The options that `sharpen` and `batch` share: everything about an export but its input and output.
#pragma once

#include "options.h"
#include "pipeline/export.h"
#include "terminal.h"

namespace whet {

struct ExportOptions {
  CommonOptions common;
  ExportJob job;
  bool overwrite = false;
  bool share = false;

  // `job` with the other options in it. `terminal` was made from `common`, and must outlive the export.
  ExportJob settled_job(Terminal& terminal) const;
};

void add_export_options(CommandLine& command, ExportOptions& options);

}  // namespace whet
