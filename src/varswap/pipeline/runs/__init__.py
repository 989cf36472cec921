"""What happens around Snakemake: stamps for the code, and what a run shows."""
