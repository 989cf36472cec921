cores: all
rerun-incomplete: true
show-failed-logs: true
# The default scheduler starts a solver before every batch of these short jobs.
scheduler: greedy
