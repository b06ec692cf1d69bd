"""Adds four spellings of each data frame that frames.R wrote in the working folder. Needs pandas and openpyxl."""

import json
from pathlib import Path

import pandas as pd

pd.set_option("display.max_columns", None, "display.max_colwidth", None, "display.width", 80)
for path in Path().glob("*.json"):
    frame = pd.DataFrame({column["name"]: column["values"] for column in json.loads(path.read_text())})
    frame.to_csv(path.with_suffix(".pandas-csv"), index=False)
    frame.to_excel(path.with_suffix(".xlsx"), index=False)
    path.with_suffix(".pandas").write_text(frame.to_string() + "\n")
    path.with_suffix(".pandas-wrapped").write_text(repr(frame.head(30)) + "\n")
