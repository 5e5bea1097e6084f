// A browser loads these parts when an awaited call first needs them. Importing this has them ready for the calls that
// cannot wait: `spark.sql` with any statement, `joinAsOf`, a chart's `spec`, and a first large query at full speed.
// Node always has them.
import { loadCharts } from './api/charts/chart.js';
import { CHARTS } from './api/charts/kinds.js';
import { joinedAsOf } from './api/frame/join-as-of.js';
import { loadAsOf } from './api/frame/on-request.js';
import { loadAllCommands } from './commands/load.js';
import { installFastPaths } from './execution/install-fast-paths.js';

loadAllCommands();
loadAsOf(joinedAsOf);
loadCharts(CHARTS);
installFastPaths();
