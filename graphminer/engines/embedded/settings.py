"""The server's settings, sized to the machine at each start."""

import sys

from graphminer.engines.machine import usable_cores, usable_memory

MEGABYTE = 1 << 20
# Each buffer's header is set up at the start and scanned at the stop, whether used or not.
_MAX_SHARED_BUFFERS_MB = 1024


def server_settings(version: int) -> dict[str, str]:
    memory_mb = usable_memory() // MEGABYTE
    cores = usable_cores()
    can_watch_clients = version >= 15 or sys.platform == "linux"
    return {
        "shared_buffers": f"{min(max(memory_mb // 8, 16), _MAX_SHARED_BUFFERS_MB)}MB",
        "effective_cache_size": f"{memory_mb // 2}MB",
        "maintenance_work_mem": f"{min(max(memory_mb // 16, 16), 2048)}MB",
        # Parallel queries share memory from a reserve that costs nothing until touched, then
        # from files in the data folder. /dev/shm is tiny in Docker, and open to every user.
        "min_dynamic_shared_memory": f"{min(memory_mb // 8, 4096)}MB",
        "dynamic_shared_memory_type": "mmap",
        "max_worker_processes": str(cores),
        "max_parallel_workers": str(cores),
        # The leader works too.
        "max_parallel_workers_per_gather": str(cores - 1),
        "max_parallel_maintenance_workers": str(cores - 1),
        "max_logical_replication_workers": "0",
        **({"io_method": "sync"} if version >= 18 else {}),
        "jit": "off",
        "wal_level": "minimal",
        "max_wal_senders": "0",
        "max_wal_size": "8GB",
        # The next gm starts it again. On a full disk, it could restart and crash for ever.
        "restart_after_crash": "off",
        "log_checkpoints": "off",
        # Ends the statement of a killed gm while others keep the server running.
        "client_connection_check_interval": "1s" if can_watch_clients else "0",
    }
