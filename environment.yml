# For conda (`conda env create`, from the root of a clone) and for Binder.
name: nlcore
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python>=3.11
  - ipykernel>=6.29
  - ipywidgets>=8.1
  - jupyter_client>=8.6
  - jupyter_core>=5.7
  - matplotlib>=3.9
  - nbformat>=5.10
  - numpy>=2.0
  - papermill>=2.6
  - psutil>=5.9
  - scipy>=1.13
  - sympy>=1.13
  - tqdm>=4.66
  # To read the notebooks
  - jupyter
  - jupyterlab>=4
  # To test them
  - hatchling>=1.24
  - hypothesis>=6.100
  - nbval>=0.11
  - packaging
  - pytest>=8
  - pytest-xdist>=3.5
  - pyyaml
  # Binder installs nlcore itself only if it is asked here.
  - pip
  - pip:
      - -e .
