"""Local processes and Dask, for whoever needs them."""
