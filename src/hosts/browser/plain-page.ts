/** The script of a page that is only read. */
import { drawStoredCharts } from "./page/outputs/live-charts";

drawStoredCharts();
