workspace(name = "pagesim")

load("//:workspace.bzl", "pagesim_workspace")

pagesim_workspace()
