/** The script of a page that is only read. */
import { drawStoredCharts } from "./page/live-charts";

drawStoredCharts();
