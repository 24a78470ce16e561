# Everything is installed into .venv. `make demo` and `make test` both work on a fresh clone.
PYTHON ?= python3
# Which wheels to use when no ROS 2 is sourced: ros (Kilted) or ros-jazzy.
ROS_EXTRA ?= ros
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check

.PHONY: demo test lint bench missions clean

demo: .venv/.installed
	@if $(BIN)/python -c 'import rclpy' 2>/dev/null; then \
		$(BIN)/uav-coverage run demo --web 0; \
	else \
		echo 'No ROS 2 is sourced and its wheels do not run here, so this flight is simulated offline.'; \
		$(BIN)/uav-coverage simulate demo; \
	fi

# A sourced ROS 2 brings pytest plugins that these tests do not use, and that can fail to load.
test: .venv/.test
	PYTEST_DISABLE_PLUGIN_AUTOLOAD=1 $(BIN)/python -m pytest -p xdist -n 2 --dist loadgroup $(ARGS)

lint: .venv/.lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

bench: .venv/.test
	$(BIN)/python -m benchmarks.speed $(ARGS)

missions: .venv/.test
	$(BIN)/python -m benchmarks.missions $(ARGS)

clean:
	rm -rf .venv build dist *.egg-info

# A sourced ROS 2 needs the system's Python packages beside it.
.venv/.installed: setup.py pyproject.toml
	@echo 'Installing into .venv; the first time takes a minute or two.'
	@if $(PYTHON) -c 'import os, rclpy; os.environ["AMENT_PREFIX_PATH"]' 2>/dev/null; then \
		echo 'Using the sourced ROS 2.'; \
		$(PYTHON) -m venv --system-site-packages .venv && $(INSTALL) -e .; \
	else \
		$(PYTHON) -m venv .venv && { $(INSTALL) -e '.[$(ROS_EXTRA)]' || { \
			echo 'The ROS 2 wheels cannot be installed here; going on without ROS.'; \
			$(INSTALL) -e .; }; }; \
	fi
	@touch $@

.venv/.test .venv/.lint: .venv/.%: .venv/.installed
	$(INSTALL) -e '.[$*]'
	@touch $@
