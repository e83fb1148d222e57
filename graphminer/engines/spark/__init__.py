"""Spark SQL, through a driver of gm's own or Spark Connect."""

from graphminer.engines.spark.engine import SparkEngine
