// A browser loads these parts when an awaited call first needs them. Importing this has them ready for the calls that
// cannot wait: `spark.sql` with any command, and a chart's `spec`. Node always has them.
import { loadCharts } from './api/charts/chart.js';
import { CHARTS } from './api/charts/kinds.js';
import { loadAllCommands } from './commands/load.js';

loadAllCommands();
loadCharts(CHARTS);
