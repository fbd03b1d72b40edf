"""Fits a method's parameters to a user's pages.

After Prokopiou, Kavallieratou and Stamatatos, "An Image Processing Self-Training System for Ruling
Line Removal Algorithms".
"""
