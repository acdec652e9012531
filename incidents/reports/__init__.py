"""Response times and workload, worked out from the stored responses."""
