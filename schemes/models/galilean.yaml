# Cancels the errors in the stress that are made of the strain rate. `derive` shows the terms that it finds.
cancels: strain
