# The robot's IP address or host name, and the user to log in as.
pi_address:
pi_user: pi
