"""What `tools/benchmark` does once the tools are built."""
