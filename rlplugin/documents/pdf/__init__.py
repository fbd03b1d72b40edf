"""PDFs: finds the scans on a page, lifts them out unresampled, and puts cleaned ones back."""
