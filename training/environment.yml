# Debian 12's PyTorch has no torch.compile, and its convolutions are slower.
channels:
  - conda-forge
dependencies:
  - python=3.11
  - pytorch-cpu=2.10
  - av=17
  - py-opencv=4.13=headless*
  - numpy
  - pillow
