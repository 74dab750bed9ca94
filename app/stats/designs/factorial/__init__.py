"""One to four crossed factors, with blocks, whole plots, covariates or subjects."""
