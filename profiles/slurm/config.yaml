# Use with --workflow-profile profiles/slurm. It needs the `cluster` extra and a shared file system.
executor: slurm
jobs: 100
rerun-incomplete: true
show-failed-logs: true
latency-wait: 60
default-resources:
  mem_mb: 2000
  runtime: 20 # minutes
  # slurm_account: your-account
  # slurm_partition: your-partition
# On a cluster without an accounting database, where sacct knows no jobs:
# slurm-status-command: squeue
