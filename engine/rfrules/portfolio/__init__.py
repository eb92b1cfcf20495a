"""Many devices at once: `table` reads them, `batch` judges them, `impact` compares editions."""
